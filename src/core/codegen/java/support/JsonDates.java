package support;

import java.time.LocalDate;
import java.time.format.DateTimeParseException;

/** The decoder of the format "date". */
final class JsonDates {
    static final JsonDecoder<LocalDate> DATE = (json, path) -> {
        try {
            return LocalDate.parse(JsonDecoders.STRING.decode(json, path));
        } catch (DateTimeParseException e) {
            throw JsonDecoders.mismatch(json, path, "a date");
        }
    };

    private JsonDates() {}
}
