package dev.cachestore.runtime.serving.watch;

import dev.cachestore.protocol.changelog.RecordOrigin;
import java.util.List;
import java.util.function.Supplier;

/** A change as it is sent, in parts. It is made once, however many watchers there are, and holds about {@code bytes}. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record WatchEvent(
        int partition,
        long offset,
        int epoch,
        byte[] key,
        RecordOrigin origin,
        boolean isDelete,
        List<Supplier<byte[]>> data,
        long bytes) {}
