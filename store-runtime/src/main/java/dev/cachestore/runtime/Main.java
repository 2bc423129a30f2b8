package dev.cachestore.runtime;

import dev.cachestore.runtime.config.Settings;
import dev.cachestore.runtime.config.SettingsException;
import dev.cachestore.runtime.replica.MemoryBudget;

/** Runs one store from the environment's variables. A mistake in them ends it with one line and exit code 2. */
public final class Main {
    private static final int USAGE = 2;

    private Main() {}

    public static void main(String[] args) {
        try {
            if (args.length > 0) {
                throw new SettingsException(
                        "There are no arguments. Set STORE_ID, SOURCE_TOPIC, CHANGELOG_TOPIC and KAFKA_BROKERS in the environment.");
            }
            Pod pod = new Pod(Settings.from(System.getenv()), MemoryBudget.ofThisProcess());
            Runtime.getRuntime().addShutdownHook(new Thread(pod::close, "stop"));
            throw pod.store().refusal().join();
        } catch (SettingsException e) {
            System.err.println(e.getMessage());
            System.exit(USAGE);
        }
    }
}
