package dev.cachestore.runtime.storage.redis;

import dev.cachestore.runtime.addon.RedisProvider;
import dev.cachestore.runtime.config.StorageSettings;
import dev.cachestore.runtime.storage.Storage;
import dev.cachestore.runtime.storage.StorageContext;

/** What this artifact adds to a store. */
public final class RedisAddOn implements RedisProvider {
    @Override
    public Storage storage(StorageSettings.Redis settings, StorageContext context) {
        return new RedisStorage(settings, context);
    }
}
