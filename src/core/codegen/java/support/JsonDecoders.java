package support;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The decoders of JSON's own types. None converts: the text "1" is not a number. */
final class JsonDecoders {
    /** Spelling out an integer such as 1e999999999 would take all the memory there is. */
    private static final int MAX_EXPONENT = 10_000;

    static final JsonDecoder<JsonNode> ANY = (json, path) -> json;
    static final JsonDecoder<Void> NULL = (json, path) -> expect(json.isNull(), null, json, path, "null");
    static final JsonDecoder<Boolean> BOOLEAN =
            (json, path) -> expect(json.isBoolean(), json.booleanValue(), json, path, "a boolean");
    static final JsonDecoder<String> STRING =
            (json, path) -> expect(json.isTextual(), json.textValue(), json, path, "a string");
    static final JsonDecoder<BigDecimal> NUMBER =
            (json, path) -> expect(json.isNumber(), json.decimalValue(), json, path, "a number");
    static final JsonDecoder<BigInteger> INTEGER = whole(BigDecimal::toBigIntegerExact, "an integer");
    static final JsonDecoder<Integer> INT = whole(BigDecimal::intValueExact, "a 32-bit integer");
    static final JsonDecoder<Long> LONG = whole(BigDecimal::longValueExact, "a 64-bit integer");

    private JsonDecoders() {}

    static <T> JsonDecoder<T> nullable(JsonDecoder<T> decoder) {
        return (json, path) -> json.isNull() ? null : decoder.decode(json, path);
    }

    static <T> JsonDecoder<List<T>> list(JsonDecoder<T> decoder) {
        return (json, path) -> {
            List<T> items = expect(json.isArray(), new ArrayList<>(), json, path, "an array");
            for (int index = 0; index < json.size(); index++) {
                items.add(decoder.decode(json.get(index), path + "/" + index));
            }
            return items;
        };
    }

    static <T> JsonDecoder<Map<String, T>> map(JsonDecoder<T> decoder) {
        return (json, path) -> {
            Map<String, T> members = expect(json.isObject(), new LinkedHashMap<>(), json, path, "an object");
            json.fieldNames().forEachRemaining(key -> members.put(key, decoder.decode(json.get(key), pathTo(key, path))));
            return members;
        };
    }

    /** Returns the JSON Pointer of a member. */
    static String pathTo(String key, String path) {
        return path + "/" + key.replace("~", "~0").replace("/", "~1");
    }

    static IllegalArgumentException refusal(String path, String reason) {
        return new IllegalArgumentException((path.isEmpty() ? "the document" : path) + ": " + reason);
    }

    static IllegalArgumentException mismatch(JsonNode json, String path, String expected) {
        String found = json.isObject() ? "an object" : json.isArray() ? "an array" : json.toString();
        return refusal(path, String.format("expected %.200s, found %.60s", expected, found));
    }

    private static <T> T expect(boolean fits, T value, JsonNode json, String path, String expected) {
        if (!fits) {
            throw mismatch(json, path, expected);
        }
        return value;
    }

    private static <T> JsonDecoder<T> whole(Function<BigDecimal, T> convert, String expected) {
        return (json, path) -> {
            BigDecimal number = json.decimalValue();
            expect(json.isNumber() && Math.abs(number.scale()) <= MAX_EXPONENT, number, json, path, expected);
            try {
                return convert.apply(number);
            } catch (ArithmeticException e) {
                throw mismatch(json, path, expected);
            }
        };
    }
}
