package dev.cachestore.runtime.format.pipeline;

import java.util.Locale;

/** Why a source record gave no value. */
public enum SkipReason {
    NO_KEY,
    /** Its key is over the limit, or the whole is more than the changelog accepts. */
    TOO_LARGE,
    /** Its key or value does not fit its format. */
    MALFORMED,
    /** The filter or the transform failed on it. */
    EXPRESSION_FAILED,
    OTHER_SCHEMA,
    FILTERED;

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
