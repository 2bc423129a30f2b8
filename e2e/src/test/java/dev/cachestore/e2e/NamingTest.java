package dev.cachestore.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cachestore.testkit.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class NamingTest {
    private static List<Path> sources() throws IOException {
        try (Stream<Path> modules = Files.list(Folders.root())) {
            List<Path> files = new ArrayList<>();
            for (Path folder : modules.map(module -> module.resolve("src"))
                    .filter(Files::isDirectory)
                    .toList()) {
                try (Stream<Path> all = Files.walk(folder)) {
                    all.filter(file -> file.toString().endsWith(".java") && !file.endsWith("package-info.java"))
                            .forEach(files::add);
                }
            }
            return files;
        }
    }

    @Test
    void noTwoTypesShareAName() throws IOException {
        assertThat(sources().stream().map(Path::getFileName))
                .hasSizeGreaterThan(100)
                .doesNotHaveDuplicates();
    }

    @Test
    void anExceptionsNameSaysThatItIsOne() throws IOException {
        for (Path file : sources()) {
            assertThat(Files.readString(file))
                    .as(file.toString())
                    .doesNotContainPattern("class \\w+(?<!Exception) extends \\w*Exception\\b");
        }
    }
}
