package dev.cachestore.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.cachestore.e2e.demo.Demo;
import dev.cachestore.testkit.Child;
import dev.cachestore.testkit.Folders;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The demo's tour, on the stage that needs no cluster. */
class DemoIT {
    @Test
    void theLocalDemoShowsAnUpdateAndADelete() {
        Child demo = Child.java(
                List.of(
                        "-Dcachestore.root=" + Folders.root(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        Demo.class.getName(),
                        "--local"),
                Map.of("PATH", System.getenv("PATH")),
                Folders.scratch("demo").resolve("demo.log"));

        await().atMost(Duration.ofMinutes(5))
                .untilAsserted(() -> assertThat(demo.output()).containsAnyOf("Clean up", "failed", "Exception"));

        assertThat(demo.awaitExit()).as(demo.output()).isZero();
        assertThat(demo.output()).containsSubsequence("\"plan\":\"basic\"", "\"plan\":\"gold\"", "No such key");
    }
}
