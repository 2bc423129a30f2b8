package dev.cachestore.e2e.demo;

import java.nio.file.Path;

/** Where the demo's store runs. */
interface DemoEnvironment {
    Path MANIFEST = Path.of("examples", "customers.yaml");

    /** Starts Kafka and whatever else a store needs. Returns the broker's address. */
    String prepare();

    /** Creates the store, whose source exists but is empty. */
    void apply();

    /** Waits until the store is ready, and returns a port on 127.0.0.1 that reaches it. */
    int awaitReady();

    /** Lets it outlive this JVM, and returns what to try next. */
    String keep();

    void tearDown();
}
