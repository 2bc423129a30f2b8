package dev.cachestore.operator.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cachestore.crds.CacheStore;
import dev.cachestore.operator.Fixtures;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** These versions are in the names of users' topics. Each is the start of the SHA-256 of the text in the architecture page. */
class VersionHashTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''                                                                       | f0ce0
            changelog: {topic: "", partitions: 12}                                   | f0ce0
            replicas: 9, copies: 1, changelog: {config: {a: b}}, pod: {image: other} | f0ce0
            changelog: {partitions: 6}                                               | 52f0a
            changelog: {topic: log}                                                  | 0d12c
            """)
    void onlyWhatShapesTheDataChangesTheVersion(String spec, String version) {
        assertThat(Fixtures.store(spec).version()).isEqualTo(version);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
keyFormat: string, valueFormat: auto, schemas: [], filter: ' ', onInvalid: Halt, deadLetterTopic: d | `` | f0ce0
keyFormat: uuid, valueFormat: registry, schemas: [b, a], filter: ' true', transform: '"é"' | rebuild: again | d83db
""")
    void everySettingThatShapesTheDataIsInIt(String source, String more, String version) {
        String manifest =
                "spec: {kafka: {bootstrapServers: 'k:1'}, source: {topic: customers, %s}, %s}".formatted(source, more);

        assertThat(VersionHash.of(new KubernetesSerialization()
                        .unmarshal(manifest, CacheStore.class)
                        .getSpec()))
                .isEqualTo(version);
    }
}
