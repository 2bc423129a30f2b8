package dev.cachestore.runtime;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.cachestore.testkit.DebianPrograms;
import dev.cachestore.testkit.Folders;
import dev.cachestore.testkit.RedisServer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** What the pods of a test need for each type of storage. */
final class TestStorage implements AutoCloseable {
    enum Type {
        Memory,
        Disk,
        Redis
    }

    private final Path disks = Folders.scratch("disks");
    private RedisServer redis;

    /** The variables of one pod. It skips the test if the storage cannot be had. */
    String[] variables(Type type, int pod, String... more) {
        List<String> variables = new ArrayList<>(List.of("STORAGE_TYPE=" + type));
        if (type == Type.Redis) {
            variables.add("STORAGE_URL=" + redis().url());
        }
        if (type == Type.Disk) {
            variables.add("STORAGE_PATH=" + disks.resolve("pod-" + pod));
        }
        variables.addAll(List.of(more));
        return variables.toArray(String[]::new);
    }

    /** Where a pod on disk has its files. */
    Path folder(int pod) {
        return disks.resolve("pod-" + pod).resolve("test.cachestore");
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
