package dev.cachestore.runtime.storage;

import dev.cachestore.runtime.expiry.Expiry;
import dev.cachestore.runtime.loop.TimeSource;
import dev.cachestore.runtime.storage.index.IndexedField;
import java.util.Set;

/**
 * What every kind of storage is told about its store.
 *
 * @param changelogId tells this store's data from any other's
 */
public record StorageContext(
        String changelogId, int partitions, Set<IndexedField> indexed, TimeSource clock, Expiry expiry) {}
