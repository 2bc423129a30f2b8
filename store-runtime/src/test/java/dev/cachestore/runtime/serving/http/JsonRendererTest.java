package dev.cachestore.runtime.serving.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.primitives.Bytes;
import dev.cachestore.protocol.changelog.ContentType;
import dev.cachestore.runtime.format.JsonText;
import dev.cachestore.runtime.format.KeyFormat;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JsonRendererTest {
    private final JsonRenderer rendering = new JsonRenderer(KeyFormat.STRING, bytes -> {});

    private JsonNode taken() {
        return JsonText.read(
                Bytes.concat(rendering.take().stream().map(Supplier::get).toArray(byte[][]::new)));
    }

    /** Text is checked eight bytes at a time, and then its last few. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 15, 16, 17})
    void textComesBackFromItsJsonWhateverCharacterItHasAndWherever(int place) {
        for (char each = 0; each < 0x200; each++) {
            String text = "a".repeat(place) + each + "b".repeat(17 - place);

            rendering.key(text.getBytes(UTF_8));
            assertThat(taken().asText()).isEqualTo(text);
            byte[] amongOthers = ("<" + text + ">").getBytes(UTF_8);
            rendering.value(ContentType.TEXT, ByteBuffer.wrap(amongOthers).slice(1, amongOthers.length - 2));
            assertThat(taken().asText()).isEqualTo(text);
        }
    }

    @Test
    void aLargeValueComesBackWhereverItsSlicesEnd() {
        String text = "€\n\uD83D\uDE00\"x\u0001".repeat(20_000);
        byte[] bytes = text.getBytes(UTF_8);

        rendering.value(ContentType.TEXT, ByteBuffer.wrap(bytes));
        assertThat(taken().asText()).isEqualTo(text);
        rendering.value(ContentType.BYTES, ByteBuffer.wrap(bytes));
        assertThat(Base64.getDecoder().decode(taken().asText())).isEqualTo(bytes);
    }
}
