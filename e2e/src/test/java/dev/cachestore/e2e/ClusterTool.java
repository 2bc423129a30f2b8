package dev.cachestore.e2e;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cachestore.testkit.Command;
import dev.cachestore.testkit.DebianPrograms;
import dev.cachestore.testkit.Folders;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Runs a program of {@link DebianPrograms} to its end. */
final class ClusterTool {
    private ClusterTool() {}

    static Command of(String debianPackage, String... words) {
        ProcessBuilder found = DebianPrograms.command(debianPackage, List.of(words));
        return new Command(found.command(), found.environment(), "");
    }

    static Path write(String name, String text) {
        try {
            return Files.writeString(Folders.scratch("tool").resolve(name), text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static String read(String fromRoot) {
        try {
            return Files.readString(Folders.root().resolve(fromRoot));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static JsonNode yaml(String text) {
        return new KubernetesSerialization().unmarshal(text, JsonNode.class);
    }
}
