package dev.cachestore.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cachestore.testkit.Command;
import dev.cachestore.testkit.Folders;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReleaseScriptTest {
    @ParameterizedTest
    @CsvSource(delimiter = '#', textBlock = """
            --plain-http                    # usage:
            https://registry.example/a      # with no scheme
            team/cachestore                 # is not a registry
            registry.example/a|b            # is not a registry
            registry.example --version v1   # such as 1.2.3
            registry.example --base         # --base needs a value
            registry.example other.example  # Give one registry
            """)
    void aMistakeIsRefusedBeforeAnythingIsBuilt(String arguments, String message) {
        Command.Result result = Command.of(Folders.root() + "/release")
                .with(arguments.split(" ", -1))
                .attempt();

        assertThat(result.succeeded()).isFalse();
        assertThat(result.output()).contains(message).doesNotContain("Packing");
    }
}
