package dev.cachestore.runtime.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cachestore.protocol.changelog.ContentType;
import dev.cachestore.runtime.codec.JsonText;
import dev.cachestore.runtime.codec.KeyFormat;
import org.junit.jupiter.api.Test;

class RenderingTest {
    @Test
    void textComesBackFromItsJsonWhateverCharacterItHas() {
        for (char each = 0; each < 0x200; each++) {
            String text = "a" + each + "b";
            Rendering rendering = new Rendering(KeyFormat.STRING);

            assertThat(JsonText.read(rendering.key(text.getBytes(UTF_8)).take()).asText())
                    .isEqualTo(text);
            assertThat(JsonText.read(rendering
                                    .value(ContentType.TEXT, text.getBytes(UTF_8))
                                    .take())
                            .asText())
                    .isEqualTo(text);
        }
    }
}
