using System;
using System.Collections.Generic;
using System.Linq;
using System.Text.RegularExpressions;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

namespace Support
{
    /// <summary>Hands out the members of an object, or the items of a tuple by their indexes, and knows which are left.</summary>
    internal sealed class JsonMembers
    {
        private readonly Dictionary<string, JToken> left;
        private readonly string path;

        private JsonMembers(Dictionary<string, JToken> members, string path)
        {
            left = members;
            this.path = path;
        }

        public static JsonMembers OfObject(JToken json, string path)
            => new JsonMembers(JsonDecoders.Map(JsonDecoders.Any)(json, path), path);

        public static JsonMembers OfTuple(JToken json, string path)
        {
            var items = JsonDecoders.List(JsonDecoders.Any)(json, path);
            return new JsonMembers(Enumerable.Range(0, items.Count).ToDictionary(at => at.ToString(), at => items[at]), path);
        }

        /// <summary>Checks that all the keys of at least one list are there.</summary>
        public void RequireAny(params string[][] alternatives)
        {
            if (alternatives.Any(keys => keys.All(left.ContainsKey))) return;
            var lists = alternatives.Select(keys => "[" + string.Join(", ", keys) + "]");
            throw JsonDecoders.Refusal(path, "expected all the members of " + string.Join(" or ", lists));
        }

        public T Required<T>(string key, JsonDecoder<T> decode)
        {
            if (!left.ContainsKey(key)) throw JsonDecoders.Refusal(JsonDecoders.PathTo(key, path), "required, but missing");
            var value = decode(left[key], JsonDecoders.PathTo(key, path));
            left.Remove(key);
            return value;
        }

        public T Optional<T>(string key, JsonDecoder<T> decode) => left.ContainsKey(key) ? Required(key, decode) : default(T);

        /// <summary>Like Optional, but leaves a member that does not fit.</summary>
        public T IfFits<T>(string key, JsonDecoder<T> decode)
        {
            try
            {
                return Optional(key, decode);
            }
            catch (JsonSerializationException)
            {
                return default(T);
            }
        }

        /// <summary>Like Optional, but leaves a member that is no object.</summary>
        public T IfObject<T>(string key, JsonDecoder<T> decode)
            => left.ContainsKey(key) && left[key] is JObject ? Required(key, decode) : default(T);

        /// <summary>Like Optional, but leaves a member that is no array.</summary>
        public T IfArray<T>(string key, JsonDecoder<T> decode)
            => left.ContainsKey(key) && left[key] is JArray ? Required(key, decode) : default(T);

        public Dictionary<string, T> Matching<T>(string pattern, JsonDecoder<T> decode)
            => Take(left.Keys.Where(key => Regex.IsMatch(key, pattern, RegexOptions.ECMAScript)), decode);

        public Dictionary<string, T> Rest<T>(JsonDecoder<T> decode) => Take(left.Keys, decode);

        public List<T> RestItems<T>(JsonDecoder<T> decode)
            => left.Keys.OrderBy(key => int.Parse(key)).ToList().ConvertAll(key => Required(key, decode));

        /// <summary>Returns the value, unless a member is left.</summary>
        public T Closed<T>(T value)
        {
            if (left.Count > 0) throw JsonDecoders.Refusal(JsonDecoders.PathTo(left.Keys.First(), path), "not allowed");
            return value;
        }

        private Dictionary<string, T> Take<T>(IEnumerable<string> keys, JsonDecoder<T> decode)
            => keys.ToList().ToDictionary(key => key, key => Required(key, decode));
    }

    /// <summary>An optional member of which null is a value, so that absent and null stay apart. The default is absent.</summary>
    public struct JsonOptional<T>
    {
        /// <summary>A member that is there, with a value that may be null.</summary>
        public JsonOptional(T value)
        {
            IsPresent = true;
            Value = value;
        }

        /// <summary>Whether the member is there.</summary>
        public bool IsPresent { get; }

        /// <summary>Null if the member is null or absent.</summary>
        public T Value { get; }

        /// <summary>A member that is there.</summary>
        public static implicit operator JsonOptional<T>(T value) => new JsonOptional<T>(value);

        internal static JsonDecoder<JsonOptional<T>> Of(JsonDecoder<T> decode)
            => (json, path) => new JsonOptional<T>(decode(json, path));
    }

    /// <summary>Picks among variants of one JSON type: of those that decode the value, the one that declares most of its keys.</summary>
    internal sealed class JsonVariants<T>
    {
        private readonly List<Tuple<JsonDecoder<T>, int>> candidates = new List<Tuple<JsonDecoder<T>, int>>();
        private readonly JToken json;
        private readonly string path;

        public JsonVariants(JToken json, string path)
        {
            this.json = json;
            this.path = path;
        }

        /// <summary>Adds a variant. The keys of a list are those of its items.</summary>
        public void Add(JsonDecoder<T> decode, params string[] keys)
        {
            var members = (json is JArray ? json.First : json) as JObject;
            candidates.Add(Tuple.Create(decode, keys.Count(key => members?[key] != null)));
        }

        /// <summary>If no variant fits, this throws the refusal of the one that came closest.</summary>
        public T Pick()
        {
            JsonSerializationException closest = null;
            foreach (var candidate in candidates.OrderByDescending(each => each.Item2))
            {
                try
                {
                    return candidate.Item1(json, path);
                }
                catch (JsonSerializationException refusal)
                {
                    closest = closest ?? refusal;
                }
            }
            throw closest;
        }
    }
}
