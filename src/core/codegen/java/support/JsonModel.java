package support;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import com.fasterxml.jackson.databind.annotation.JsonSerialize;
import com.fasterxml.jackson.databind.deser.ContextualDeserializer;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.fasterxml.jackson.databind.node.DecimalNode;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;

/**
 * A generated type. Each has a static {@code fromJson} method beside {@link #toJson}, and through
 * this interface a plain {@code ObjectMapper} uses those two.
 */
@JsonSerialize(using = JsonModel.Serializer.class)
@JsonDeserialize(using = JsonModel.Deserializer.class)
public interface JsonModel {
    /** Returns the map, list or scalar that stands for this value in JSON. */
    Object toJson();

    /** Writes what {@link JsonModel#toJson} returns. */
    final class Serializer extends JsonSerializer<Object> {
        @Override
        public void serialize(Object value, JsonGenerator generator, SerializerProvider provider) throws IOException {
            if (value instanceof JsonModel model) {
                serialize(model.toJson(), generator, provider);
            } else if (value instanceof Map<?, ?> members) {
                generator.writeStartObject();
                for (var member : members.entrySet()) {
                    generator.writeFieldName(member.getKey().toString());
                    serialize(member.getValue(), generator, provider);
                }
                generator.writeEndObject();
            } else if (value instanceof List<?> items) {
                generator.writeStartArray();
                for (var item : items) {
                    serialize(item, generator, provider);
                }
                generator.writeEndArray();
            } else {
                provider.defaultSerializeValue(value instanceof LocalDate ? value.toString() : value, generator);
            }
        }
    }

    /** Reads a tree with exact numbers, and hands it to the {@code fromJson} method of the wanted type. */
    final class Deserializer extends JsonDeserializer<Object> implements ContextualDeserializer {
        private Method fromJson;

        @Override
        public JsonDeserializer<?> createContextual(DeserializationContext context, BeanProperty property)
                throws JsonMappingException {
            var deserializer = new Deserializer();
            try {
                Class<?> type = context.getContextualType().getRawClass();
                deserializer.fromJson = type.getMethod("fromJson", JsonNode.class, String.class);
            } catch (NoSuchMethodException e) {
                throw JsonMappingException.from(context, "this type is read through the union that it belongs to", e);
            }
            return deserializer;
        }

        @Override
        public Object deserialize(JsonParser parser, DeserializationContext context) throws IOException {
            try {
                return fromJson.invoke(null, readTree(parser, context), "");
            } catch (InvocationTargetException e) {
                if (e.getCause() instanceof IllegalArgumentException refusal) {
                    throw MismatchedInputException.from(parser, fromJson.getReturnType(), refusal.getMessage());
                }
                throw JsonMappingException.from(parser, e.getCause().toString(), e.getCause());
            } catch (IllegalAccessException e) {
                throw JsonMappingException.from(parser, e.toString(), e);
            }
        }

        private static JsonNode readTree(JsonParser parser, DeserializationContext context) throws IOException {
            if (parser.hasToken(JsonToken.START_OBJECT)) {
                var object = context.getNodeFactory().objectNode();
                for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
                    parser.nextToken();
                    object.set(key, readTree(parser, context));
                }
                return object;
            }
            if (parser.hasToken(JsonToken.START_ARRAY)) {
                var array = context.getNodeFactory().arrayNode();
                while (parser.nextToken() != JsonToken.END_ARRAY) {
                    array.add(readTree(parser, context));
                }
                return array;
            }
            // Jackson's own tree would round a fraction to a double.
            return parser.hasToken(JsonToken.VALUE_NUMBER_FLOAT)
                    ? new DecimalNode(parser.getDecimalValue())
                    : context.readTree(parser);
        }
    }
}
