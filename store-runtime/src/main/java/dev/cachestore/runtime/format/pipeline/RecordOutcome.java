package dev.cachestore.runtime.format.pipeline;

import dev.cachestore.runtime.format.TypedValue;

/** What a source record means for the store. Keys are canonical. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public sealed interface RecordOutcome {
    /** The key has this value. */
    record Put(byte[] key, TypedValue value) implements RecordOutcome {}

    /** The key has no value: the record is a delete, or the filter has rejected it. */
    record Remove(byte[] key, boolean filtered) implements RecordOutcome {}

    /** It is of a schema that the store does not keep. */
    record Ignore() implements RecordOutcome {}

    /** A bad record. The key keeps what it had. */
    record Invalid(SkipReason reason, String why) implements RecordOutcome {}
}
