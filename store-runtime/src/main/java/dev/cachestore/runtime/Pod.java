package dev.cachestore.runtime;

import dev.cachestore.runtime.config.Settings;
import dev.cachestore.runtime.http.Servers;
import dev.cachestore.runtime.metrics.StoreMetrics;
import dev.cachestore.runtime.store.Store;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A store behind its two ports. */
final class Pod implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Pod.class);

    private final Store store;
    private final Servers servers;

    Pod(Settings settings, long budgetBytes) {
        this.store = new Store(settings, budgetBytes);
        this.servers = new Servers(store, new StoreMetrics(store::status)::scrape);
        settings.warnings().forEach(warning -> LOG.warn("{}", warning));
        store.start();
    }

    Store store() {
        return store;
    }

    /** Goes on serving while load balancers and peers learn that the pod is going. */
    @Override
    public void close() {
        Duration drain = store.isReady() ? store.settings().listeners().drain() : Duration.ZERO;
        CompletableFuture<Void> drained = CompletableFuture.runAsync(
                () -> {}, CompletableFuture.delayedExecutor(drain.toMillis(), TimeUnit.MILLISECONDS));
        store.leave();
        drained.join();
        servers.close();
        store.close();
    }
}
