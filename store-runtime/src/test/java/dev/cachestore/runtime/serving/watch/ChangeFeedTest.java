package dev.cachestore.runtime.serving.watch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cachestore.protocol.changelog.ContentType;
import dev.cachestore.protocol.changelog.RecordOrigin;
import dev.cachestore.runtime.storage.KeyChange;
import java.util.List;
import org.junit.jupiter.api.Test;

class ChangeFeedTest {
    private static ChangeFeed.PositionedChange change(String key, long sourceOffset, String value) {
        return new ChangeFeed.PositionedChange(
                0,
                0,
                0,
                new KeyChange(
                        key.getBytes(UTF_8),
                        new RecordOrigin(ContentType.TEXT, 0, sourceOffset, 0, 0),
                        value == null ? null : value.getBytes(UTF_8)));
    }

    @Test
    void aTombstoneThatComesWithItsKeysNewerRecordIsLeftOut() {
        var renewed = change("a", 5, "new");
        var expiryOfAnother = change("b", 2, null);
        var expiryOfTheNewValue = change("a", 5, null);

        assertThat(ChangeFeed.withoutOvertaken(
                        List.of(renewed, change("a", 1, null), expiryOfAnother, expiryOfTheNewValue)))
                .containsExactly(renewed, expiryOfAnother, expiryOfTheNewValue);
    }
}
