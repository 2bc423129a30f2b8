package dev.cachestore.runtime.routing;

import dev.cachestore.protocol.changelog.Stamp;
import dev.cachestore.runtime.table.Entry;
import java.util.Optional;

/** What a read found out. */
public sealed interface Answer {
    Answer ABSENT = new Absent();

    static Answer of(Optional<Entry> entry) {
        return entry.isPresent() ? new Found(entry.get().value(), entry.get().stamp()) : ABSENT;
    }

    /** The value, and where it came from. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Found(byte[] value, Stamp stamp) implements Answer {}

    /** A whole copy was asked, and it has no such key. */
    record Absent() implements Answer {}

    /** No copy could say. The reason is for the user. */
    record Unknown(String reason) implements Answer {}
}
