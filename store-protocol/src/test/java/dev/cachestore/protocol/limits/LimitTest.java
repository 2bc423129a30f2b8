package dev.cachestore.protocol.limits;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cachestore.testkit.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Locale;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LimitTest {
    @ParameterizedTest
    @EnumSource(Limit.class)
    void theManualStatesIt(Limit limit) throws IOException {
        String name = limit.name().charAt(0)
                + limit.name().substring(1).toLowerCase(Locale.ROOT).replace('_', ' ');

        assertThat(Files.readString(Folders.root().resolve("docs/limits.md")))
                .contains(String.format(Locale.ROOT, "| %s | %,d |", name, limit.max()));
    }
}
