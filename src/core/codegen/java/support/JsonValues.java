package support;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The decoders of enums, and of other values that a schema lists. */
final class JsonValues {
    private static final Map<List<String>, JsonNode> PARSED = new ConcurrentHashMap<>();

    private JsonValues() {}

    static <T extends JsonModel> T enumConstant(T[] constants, JsonNode json, String path) {
        return find(constants, JsonModel::toJson, json, path);
    }

    /** Allows only these strings, booleans and integers. */
    static <T> JsonDecoder<T> oneOf(JsonDecoder<T> decoder, Object... values) {
        return (json, path) -> {
            find(values, value -> value, json, path);
            return decoder.decode(json, path);
        };
    }

    /** Allows only the items of a JSON array, whose text comes in parts. */
    static <T> JsonDecoder<T> oneOfArray(JsonDecoder<T> decoder, String... parts) {
        JsonNode values = PARSED.computeIfAbsent(List.of(parts), JsonValues::parse);
        return (json, path) -> {
            for (JsonNode value : values) {
                if (value.equals(JsonValues::compareScalars, json)) {
                    return decoder.decode(json, path);
                }
            }
            throw JsonDecoders.mismatch(json, path, "one of " + values);
        };
    }

    private static <T> T find(T[] candidates, Function<T, Object> valueOf, JsonNode json, String path) {
        for (T candidate : candidates) {
            if (isValue(json, valueOf.apply(candidate))) {
                return candidate;
            }
        }
        String expected = Arrays.stream(candidates)
                .map(valueOf)
                .map(value -> value instanceof String ? "\"" + value + "\"" : value.toString())
                .collect(Collectors.joining(" or "));
        throw JsonDecoders.mismatch(json, path, expected.isEmpty() ? "no value" : expected);
    }

    private static boolean isValue(JsonNode json, Object value) {
        if (value instanceof Integer number) {
            return json.isNumber() && json.decimalValue().compareTo(BigDecimal.valueOf(number)) == 0;
        }
        return json.isBoolean() ? value.equals(json.booleanValue()) : value.equals(json.textValue());
    }

    private static int compareScalars(JsonNode a, JsonNode b) {
        return a.isNumber() && b.isNumber() ? a.decimalValue().compareTo(b.decimalValue()) : a.equals(b) ? 0 : 1;
    }

    private static JsonNode parse(List<String> parts) {
        try {
            var mapper = new ObjectMapper().enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS);
            return mapper.readTree(String.join("", parts));
        } catch (JsonProcessingException e) {
            throw new IllegalStateException(e);
        }
    }
}
