package support;

import com.fasterxml.jackson.databind.JsonNode;

/** Turns JSON into a Java value, or throws an {@link IllegalArgumentException} that names the path. */
@FunctionalInterface
interface JsonDecoder<T> {
    T decode(JsonNode json, String path);
}
