package dev.cachestore.runtime.storage;

import dev.cachestore.runtime.storage.disk.DiskStorage;
import dev.cachestore.runtime.storage.memory.MemoryStorage;
import dev.cachestore.testkit.Folders;
import java.nio.file.Path;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class StorageModelTest {
    @Property(seed = "1")
    void memoryIsAsTheModel(@ForAll long seed) {
        new StorageModel(seed, true, context -> new MemoryStorage(context, 1 << 20, null)).run();
    }

    @Property(seed = "1")
    void diskIsAsTheModel(@ForAll long seed) {
        Path folder = Folders.scratch("model");
        new StorageModel(seed, true, context -> new DiskStorage(folder, context)).run();
    }
}
