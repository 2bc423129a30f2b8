package dev.cachestore.crds;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Default;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;

/** How the store answers. */
public record HttpSpec(
        @Min(0)
        @Max(31_536_000)
        @Default("0")
        @JsonPropertyDescription(
                "How long clients and proxies may reuse a value without asking. Default 0: they ask each time, with its ETag. It adds to staleness.")
        Integer cacheMaxAgeSeconds) {

    static final HttpSpec DEFAULT = new HttpSpec(0);

    public HttpSpec {
        cacheMaxAgeSeconds = requireNonNullElse(cacheMaxAgeSeconds, 0);
    }
}
