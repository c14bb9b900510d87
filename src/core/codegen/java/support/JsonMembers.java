package support;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Hands out the members of an object, or the items of a tuple by their indexes, and knows which are left. */
final class JsonMembers {
    private final Map<String, JsonNode> left = new LinkedHashMap<>();
    private final String path;

    private JsonMembers(String path) {
        this.path = path;
    }

    static JsonMembers ofObject(JsonNode json, String path) {
        var members = new JsonMembers(path);
        members.left.putAll(JsonDecoders.map(JsonDecoders.ANY).decode(json, path));
        return members;
    }

    static JsonMembers ofTuple(JsonNode json, String path) {
        var members = new JsonMembers(path);
        for (JsonNode item : JsonDecoders.list(JsonDecoders.ANY).decode(json, path)) {
            members.left.put(String.valueOf(members.left.size()), item);
        }
        return members;
    }

    boolean has(String key) {
        return left.containsKey(key);
    }

    /** Checks that all the keys of at least one list are there. */
    void requireAny(List<List<String>> alternatives) {
        if (alternatives.stream().noneMatch(left.keySet()::containsAll)) {
            throw JsonDecoders.refusal(path, "expected all the members of one of " + alternatives);
        }
    }

    <T> T required(String key, JsonDecoder<T> decoder) {
        if (!has(key)) {
            throw JsonDecoders.refusal(JsonDecoders.pathTo(key, path), "required, but missing");
        }
        T value = decoder.decode(left.get(key), JsonDecoders.pathTo(key, path));
        left.remove(key);
        return value;
    }

    <T> Optional<T> optional(String key, JsonDecoder<T> decoder) {
        return has(key) ? Optional.of(required(key, decoder)) : Optional.empty();
    }

    /** Like {@link #optional}, but leaves a member that does not fit. */
    <T> Optional<T> ifFits(String key, JsonDecoder<T> decoder) {
        try {
            return optional(key, decoder);
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    /** Like {@link #optional}, but leaves a member that is no object. */
    <T> Optional<T> ifObject(String key, JsonDecoder<T> decoder) {
        return has(key) && left.get(key).isObject() ? optional(key, decoder) : Optional.empty();
    }

    /** Like {@link #optional}, but leaves a member that is no array. */
    <T> Optional<T> ifArray(String key, JsonDecoder<T> decoder) {
        return has(key) && left.get(key).isArray() ? optional(key, decoder) : Optional.empty();
    }

    <T> Map<String, T> matching(String pattern, JsonDecoder<T> decoder) {
        var keys = left.keySet().stream().filter(Pattern.compile(pattern).asPredicate()).toList();
        return take(keys, decoder);
    }

    <T> Map<String, T> rest(JsonDecoder<T> decoder) {
        return take(List.copyOf(left.keySet()), decoder);
    }

    <T> List<T> restItems(JsonDecoder<T> decoder) {
        return new ArrayList<>(rest(decoder).values());
    }

    /** Returns the value, unless a member is left. */
    <T> T closed(T value) {
        if (!left.isEmpty()) {
            throw JsonDecoders.refusal(JsonDecoders.pathTo(left.keySet().iterator().next(), path), "not allowed");
        }
        return value;
    }

    private <T> Map<String, T> take(List<String> keys, JsonDecoder<T> decoder) {
        var members = new LinkedHashMap<String, T>();
        keys.forEach(key -> members.put(key, required(key, decoder)));
        return members;
    }
}
