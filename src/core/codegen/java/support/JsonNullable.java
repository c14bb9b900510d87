package support;

import java.util.function.Consumer;

/**
 * An optional member of which null is a value, so that absent and null stay apart.
 *
 * @param <T> the type of the value
 * @param isPresent whether the member is there
 * @param value null if the member is null or absent
 */
public record JsonNullable<T>(boolean isPresent, T value) {
    /** Returns a member that is there, with a value that may be null. */
    public static <T> JsonNullable<T> of(T value) {
        return new JsonNullable<>(true, value);
    }

    /** Returns a member that is not there. */
    public static <T> JsonNullable<T> absent() {
        return new JsonNullable<>(false, null);
    }

    /** Passes the value on, null included, if the member is there. */
    public void ifPresent(Consumer<? super T> action) {
        if (isPresent) {
            action.accept(value);
        }
    }

    static <T> JsonNullable<T> read(JsonMembers members, String key, JsonDecoder<T> decoder) {
        return members.has(key) ? of(members.required(key, decoder)) : absent();
    }
}
