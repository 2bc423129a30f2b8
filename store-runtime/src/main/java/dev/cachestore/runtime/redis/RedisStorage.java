package dev.cachestore.runtime.redis;

import dev.cachestore.runtime.config.Settings;
import dev.cachestore.runtime.storage.Storage;
import dev.cachestore.runtime.storage.StoredPartition;
import org.jspecify.annotations.Nullable;

/** Keeps each partition in a Redis hash, which all its holders share. */
public final class RedisStorage implements Storage {
    private final RedisLink link;
    private final String prefix;

    /** With the changelog's id in each name, no two stores or versions ever share one, whatever their prefixes. */
    public RedisStorage(Settings.Redis settings, String changelogId) {
        this.link = new RedisLink(settings.endpoint());
        this.prefix = settings.prefix() + (settings.prefix().endsWith(":") ? "" : ":") + changelogId + ":";
    }

    @Override
    public StoredPartition partition(int partition, int expectedKeys, @Nullable StoredPartition previous) {
        return new RedisPartition(link, prefix + partition, previous instanceof RedisPartition lost ? lost : null);
    }

    @Override
    public long bytes() {
        return 0;
    }

    @Override
    public void close() {
        link.close();
    }
}
