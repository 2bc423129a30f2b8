package dev.cachestore.runtime.addon;

import dev.cachestore.runtime.config.StorageSettings;
import dev.cachestore.runtime.storage.Storage;
import dev.cachestore.runtime.storage.StorageContext;

/** Makes storage in Redis. */
public interface RedisProvider {
    Storage storage(StorageSettings.Redis settings, StorageContext context);
}
