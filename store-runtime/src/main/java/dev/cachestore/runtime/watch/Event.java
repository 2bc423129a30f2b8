package dev.cachestore.runtime.watch;

/** A change as it is sent. It is made once, however many watchers there are. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Event(int partition, long offset, byte[] key, boolean isDelete, byte[] data) {
    int bytes() {
        return 64 + key.length + data.length;
    }
}
