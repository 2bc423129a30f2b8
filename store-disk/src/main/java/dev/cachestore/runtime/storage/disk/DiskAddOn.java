package dev.cachestore.runtime.storage.disk;

import dev.cachestore.runtime.addon.DiskProvider;
import dev.cachestore.runtime.config.StorageSettings;
import dev.cachestore.runtime.storage.Storage;
import dev.cachestore.runtime.storage.StorageContext;

/** What this artifact adds to a store. */
public final class DiskAddOn implements DiskProvider {
    @Override
    public Storage storage(StorageSettings.Disk settings, StorageContext context) {
        return new DiskStorage(settings.folder(), context);
    }
}
