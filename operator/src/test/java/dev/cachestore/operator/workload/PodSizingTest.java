package dev.cachestore.operator.workload;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PodSizingTest {
    @ParameterizedTest
    @ValueSource(
            strings = {"", "-Xmx64m", "-XX:MaxHeapSize=64m", "-Xms32m", "-Xmn100m", "-XX:+UseSerialGC", "-XX:+UseG1GC"})
    void aJvmStartsWithTheOperatorsOptionsAndAUsersOwn(String own) throws IOException, InterruptedException {
        ProcessBuilder java = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-version");
        java.environment().put("JDK_JAVA_OPTIONS", PodSizing.jvmOptions(512 << 20, false, own));

        Process process = java.redirectErrorStream(true).start();

        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
    }
}
