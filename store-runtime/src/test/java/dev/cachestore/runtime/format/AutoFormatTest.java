package dev.cachestore.runtime.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cachestore.protocol.changelog.ContentType;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AutoFormatTest {
    @ParameterizedTest
    @ValueSource(strings = {"{}", " {\"a\": [1, null]}\n", "[]", "\"日本語\"", "42", "-1.5e3", "true", " false\n", "null"})
    void json(String value) {
        assertThat(AutoFormat.of(value.getBytes(UTF_8))).isEqualTo(ContentType.JSON);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                " ",
                "hello",
                "日本語",
                "007",
                "1 2",
                "{",
                "{} {}",
                "{}x",
                "{'a':1}",
                "[1,]",
                "\"a",
                "\"\\x\"",
                "NaN",
                "\ufeff{}",
                "a\tb\r\n"
            })
    void text(String value) {
        assertThat(AutoFormat.of(value.getBytes(UTF_8))).isEqualTo(ContentType.TEXT);
    }

    @ParameterizedTest
    @ValueSource(strings = {"00", "ff", "c328", "e697", "eda080", "7b007d00", "00000000017b7d"})
    void bytes(String hex) {
        assertThat(AutoFormat.of(HexFormat.of().parseHex(hex))).isEqualTo(ContentType.BYTES);
    }

    @Test
    void nestingPastTheParsersLimitIsStillAValue() {
        assertThat(AutoFormat.of(("[".repeat(100_000) + "]".repeat(100_000)).getBytes(UTF_8)))
                .isEqualTo(ContentType.TEXT);
    }
}
