package dev.cachestore.runtime.format.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cachestore.runtime.assembly.LibraryOptions;
import dev.cachestore.runtime.assembly.StoreFactory;
import dev.cachestore.runtime.config.StoreSettings;
import dev.cachestore.runtime.config.parsing.SettingsReader;
import java.util.Map;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecordPipelineTest {
    private static String shape(String variable, String expression, String value) {
        StoreSettings settings = SettingsReader.fromVariables(
                Map.of(
                        "STORE_ID",
                        "s",
                        "SOURCE_TOPIC",
                        "in",
                        "CHANGELOG_TOPIC",
                        "log",
                        "KAFKA_BROKERS",
                        "a:1",
                        "KEY_FORMAT",
                        "int32",
                        variable,
                        expression),
                null);
        RecordOutcome outcome = StoreFactory.parts(settings, 0, LibraryOptions.NONE)
                .pipeline()
                .get()
                .apply(
                        new byte[] {0, 0, 0, 7},
                        value == null ? null : value.getBytes(UTF_8),
                        new RecordHeaders().add("tenant", "a".getBytes(UTF_8)),
                        1_700_000_000_000L);
        if (outcome instanceof RecordOutcome.Put put) {
            return put.value().type() + " " + new String(put.value().bytes(), UTF_8);
        }
        return outcome instanceof RecordOutcome.Invalid invalid ? invalid.why() : "removed";
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            FILTER    | value.n > 1.5 && key == 7 && headers.tenant == 'a' | { "n": 2 }                 | JSON { "n": 2 }
            FILTER    | timestamp < timestamp('2020-01-01T00:00:00Z')      | 1                          | removed
            FILTER    | has(value.gone) && value.gone != null              | {"gone":null}              | removed
            FILTER    | value.n > 1                                        |                            | removed
            FILTER    | value.n > 1                                        | {}                         | the filter failed: key 'n' is not present in map
            FILTER    | value.n                                            | {"n":1}                    | the filter failed: it gave something other than true or false
            TRANSFORM | {'id': key, 'at': timestamp, 'n': value.n + 1}     | {"n":9007199254740993}     | JSON {"id":7,"at":"2023-11-14T22:13:20Z","n":9007199254740994}
            TRANSFORM | [value.a, value.b, value.?c.orValue(null), b'a']   | {"a":0.10000000000000000010,"b":18446744073709551616} | JSON [0.10000000000000000010,18446744073709551616,null,"YQ=="]
            TRANSFORM | value.upperAscii().replace('B', '-')               | abc                        | TEXT A-C
            TRANSFORM | value                                              | {"a":null}                 | JSON {"a":null}
            TRANSFORM | type(value)                                        | 1                          | the transform failed: it gave something that JSON cannot hold
            """)
    void anExpressionShapesARecord(String variable, String expression, String value, String outcome) {
        assertThat(shape(variable, expression, value)).isEqualTo(outcome);
    }

    @Test
    void aValueOfTooManyPartsIsABadRecordAndNotAHeapFullOfMaps() {
        assertThat(shape("FILTER", "true", "[" + "{},".repeat(300_000) + "{}]")).contains("250000 parts");
    }
}
