package dev.cachestore.runtime.format;

import org.jspecify.annotations.Nullable;

/** One way in which a topic holds keys or values. Safe from any thread. Both methods throw {@link InvalidDataException}. */
public interface DataFormat {
    /** {@code schemaId} is the record's header of that meaning, if it has one. */
    TypedValue decode(byte[] payload, byte @Nullable [] schemaId);

    /** The opposite: from what would be served to what the topic holds. */
    byte[] encode(byte[] served);

    /** For a key as a person types it. */
    default byte[] encodeKey(byte[] typed) {
        return encode(typed);
    }
}
