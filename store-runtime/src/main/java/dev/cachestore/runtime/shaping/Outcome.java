package dev.cachestore.runtime.shaping;

import dev.cachestore.runtime.codec.Value;

/** What a source record means for the store. Keys are canonical. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public sealed interface Outcome {
    /** The key has this value. */
    record Put(byte[] key, Value value) implements Outcome {}

    /** The key has no value: the record is a delete, or the filter has rejected it. */
    record Remove(byte[] key, boolean filtered) implements Outcome {}

    /** It is of a schema that the store does not keep. */
    record Ignore() implements Outcome {}

    /** A bad record. The key keeps what it had. */
    record Invalid(Skip reason, String why) implements Outcome {}
}
