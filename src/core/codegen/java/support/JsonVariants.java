package support;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Picks among variants of one JSON type: of those that decode the value, the one that declares most of its keys. */
final class JsonVariants<T> {
    private record Candidate<V>(JsonDecoder<? extends V> decoder, long knownKeys) {}

    private final List<Candidate<T>> candidates = new ArrayList<>();
    private final JsonNode json;
    private final String path;

    JsonVariants(JsonNode json, String path) {
        this.json = json;
        this.path = path;
    }

    /** Adds a variant. The keys of a list are those of its items. */
    void add(JsonDecoder<? extends T> decoder, String... keys) {
        JsonNode object = json.isArray() ? json.path(0) : json;
        candidates.add(new Candidate<>(decoder, Arrays.stream(keys).filter(object::has).count()));
    }

    /** If no variant fits, this throws the refusal of the one that came closest. */
    T pick() {
        candidates.sort(Comparator.comparingLong(candidate -> -candidate.knownKeys()));
        IllegalArgumentException closest = null;
        for (var candidate : candidates) {
            try {
                return candidate.decoder().decode(json, path);
            } catch (IllegalArgumentException refusal) {
                closest = closest == null ? refusal : closest;
            }
        }
        throw closest;
    }
}
