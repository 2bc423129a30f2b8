package dev.cachestore.runtime;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.cachestore.testkit.DebianPrograms;
import dev.cachestore.testkit.RedisServer;
import java.util.ArrayList;
import java.util.List;

/** What the pods of a test need for each type of storage. */
final class TestStorage implements AutoCloseable {
    enum Type {
        Memory,
        Redis
    }

    private RedisServer redis;

    /** The variables of one pod. It skips the test if the storage cannot be had. */
    String[] variables(Type type, int pod, String... more) {
        List<String> variables = new ArrayList<>(List.of("STORAGE_TYPE=" + type));
        if (type == Type.Redis) {
            variables.add("STORAGE_URL=" + redis().url());
        }
        variables.addAll(List.of(more));
        return variables.toArray(String[]::new);
    }

    RedisServer redis() {
        assumeTrue(DebianPrograms.canRun("redis-server"));
        redis = redis == null ? new RedisServer() : redis;
        return redis;
    }

    @Override
    public void close() {
        if (redis != null) {
            redis.close();
        }
    }
}
