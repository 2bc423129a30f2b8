package dev.cachestore.crds;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import org.jspecify.annotations.Nullable;

/** What the pods write to their logs. */
public record LoggingSpec(
        @JsonPropertyDescription("`debug`, `info`, `warn` or `error`. Default `info`.") @Nullable
        String level,

        @JsonPropertyDescription(
                "`text`, or `json` for one object on each line. Default: the chart's `logging.format`.")
        @Nullable
        String format) {

    static final LoggingSpec DEFAULT = new LoggingSpec(null, null);
}
