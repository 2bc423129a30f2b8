package dev.cachestore.runtime.format;

import dev.cachestore.protocol.changelog.ContentType;

/** A value as it is served, and the full name of the schema that wrote it; "" if there is none. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record TypedValue(ContentType type, byte[] bytes, String schema) {
    public TypedValue(ContentType type, byte[] bytes) {
        this(type, bytes, "");
    }
}
