package dev.cachestore.runtime.serving.routing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatRuntimeException;

import dev.cachestore.protocol.changelog.ContentType;
import dev.cachestore.protocol.changelog.RecordOrigin;
import dev.cachestore.runtime.storage.table.StoredEntry;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class BundleFormatTest {
    private static final RecordOrigin ORIGIN = new RecordOrigin(ContentType.JSON, 3, 1 << 20, 1_700_000_000_000L, 2);
    private static final byte[] KEY = {1};

    @Test
    void aHolderThatDoesNotKnowIsNeverTakenForOneThatHasNoSuchKey() {
        byte[] sent = BundleFormat.writeAnswers(List.of(new ReadResult.Unknown(""), new ReadResult.Absent(), found(7)))
                .getBytes();

        List<Optional<ReadResult>> answers = BundleFormat.readAnswers(Collections.nCopies(3, KEY), sent);

        assertThat(answers.get(0)).containsInstanceOf(ReadResult.Unknown.class);
        assertThat(answers.get(1)).contains(new ReadResult.Absent());
        assertThat(answers.get(2).flatMap(ReadResult::found).map(ReadResult.Found::origin))
                .contains(ORIGIN);
        for (int length = 0; length < sent.length; length++) {
            byte[] cut = Arrays.copyOf(sent, length);
            assertThatRuntimeException().isThrownBy(() -> BundleFormat.readAnswers(Collections.nCopies(3, KEY), cut));
        }
    }

    @Test
    void neitherWayIsUnbounded() {
        List<byte[]> keys = Collections.nCopies(BundleFormat.MOST_KEYS, KEY);
        byte[] sent = BundleFormat.writeAnswers(Collections.nCopies(keys.size(), found(2000)))
                .getBytes();

        assertThat(sent.length).isLessThanOrEqualTo(BundleFormat.MOST_ANSWER_BYTES);
        assertThat(BundleFormat.readAnswers(keys, sent)).contains(Optional.empty());
        assertThatRuntimeException()
                .isThrownBy(() ->
                        BundleFormat.readKeys(BundleFormat.writeKeys(Collections.nCopies(keys.size() + 1, KEY))
                                .getBytes()));
    }

    private static ReadResult found(int valueBytes) {
        return new ReadResult.Found(StoredEntry.of(KEY, ORIGIN, new byte[valueBytes]));
    }
}
