package dev.cachestore.runtime.ingest;

import java.util.Locale;

/** Why a source record was left out. */
public enum Skip {
    /** It has no key, so nothing could look it up. */
    NO_KEY,
    /** It is larger than the changelog accepts. Its key keeps the value that it had. */
    TOO_LARGE;

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
