package dev.cachestore.runtime.engine;

import dev.cachestore.protocol.changelog.Changelog;
import dev.cachestore.runtime.format.pipeline.RecordPipeline;
import dev.cachestore.runtime.kafka.StoreContext;
import dev.cachestore.runtime.storage.Storage;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What an engine is given, so that it knows no kind of storage and no format.
 *
 * @param pipeline called only if the process ingests or writes. One that does neither may have no registry.
 * @param followed another store's changelog, to read and never to write
 */
public record EngineParts(
        long budgetBytes,
        Function<StoreContext, Storage> storage,
        Supplier<RecordPipeline> pipeline,
        @Nullable Changelog followed) {}
