package support;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/**
 * An {@link OffsetDateTime} that keeps its spelling: that class alone would write {@code 10:00:00.000+00:00} as
 * {@code 10:00Z}.
 *
 * @param text the date and time as RFC 3339 writes them
 */
public record JsonDateTime(String text) implements JsonModel {
    /** Returns the value in its usual spelling. */
    public static JsonDateTime of(OffsetDateTime value) {
        return new JsonDateTime(DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(value));
    }

    /** Parses the text. A leap second counts as the second before it. */
    public OffsetDateTime toOffsetDateTime() {
        String usual = text.toUpperCase(Locale.ROOT).replace(' ', 'T').replace(":60", ":59");
        return OffsetDateTime.parse(usual.replaceFirst("(\\.\\d{9})\\d+", "$1"));
    }

    /** Decodes the JSON at a path. */
    public static JsonDateTime fromJson(JsonNode json, String path) {
        return new JsonDateTime(JsonDecoders.STRING.decode(json, path));
    }

    @Override
    public String toJson() {
        return text;
    }
}
