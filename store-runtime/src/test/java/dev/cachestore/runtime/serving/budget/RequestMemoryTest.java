package dev.cachestore.runtime.serving.budget;

import static dev.cachestore.runtime.serving.budget.RequestMemory.Use.LONG_ANSWER;
import static dev.cachestore.runtime.serving.budget.RequestMemory.Use.REQUEST;
import static dev.cachestore.runtime.serving.budget.RequestMemory.Use.TRANSFER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cachestore.protocol.status.HeapBudget;
import dev.cachestore.runtime.storage.LargeValues;
import dev.cachestore.testkit.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RequestMemoryTest {
    private static final int MIB = 1 << 20;

    private final AtomicLong unusedByTables = new AtomicLong();
    private final RequestMemory smallest = new RequestMemory(95 * MIB, unusedByTables::get);

    @Test
    void transfersLeaveRoomForSmallReads() {
        Reservation slow = smallest.reserve(TRANSFER);
        slow.acquire(smallest.largestTransfer());

        assertThatThrownBy(() -> smallest.reserve(TRANSFER).acquire(1)).isInstanceOf(RequestMemoryFullException.class);
        assertThat(smallest.reserve(REQUEST).tryHold(100_000)).isFalse();
        assertThat(smallest.reserve(REQUEST).tryHold(LargeValues.THRESHOLD_BYTES))
                .isTrue();

        slow.close();
        assertThat(smallest.reserve(REQUEST).tryHold(100_000)).isTrue();
        assertThat(slow.tryHold(1))
                .as("a late answer to a request that is over")
                .isFalse();
    }

    @Test
    void longAnswersLeaveRoomForTheLargestPieceSoTheyCannotAllWaitForEachOther() {
        assertThat(Stream.generate(() -> smallest.reserve(LONG_ANSWER).tryHold(MIB))
                        .limit(20)
                        .filter(held -> held))
                .hasSize(4);

        Reservation piece = smallest.reserve(TRANSFER);
        piece.acquireForValue(100 * MIB);
        assertThat(piece.refusedBytes()).isZero();
    }

    @Test
    void onePieceHasRoomWhileTheBudgetIsFull() {
        smallest.reserve(TRANSFER).acquire(smallest.largestTransfer());

        try (Reservation piece = smallest.reserveBesideBudget().orElseThrow()) {
            piece.acquireForValue(8 * MIB);
            assertThat(smallest.reserveBesideBudget()).isEmpty();
            assertThat(smallest.reserve(REQUEST).tryHold(1000)).isTrue();
        }
        assertThat(smallest.reserveBesideBudget()).isPresent();
    }

    @Test
    void aLongAnswerThatIsAloneMayKeepMore() {
        assertThat(smallest.reserve(LONG_ANSWER).tryHold(10 * MIB)).isTrue();
    }

    @Test
    void halfOfWhatTheTablesLeaveIsLent() {
        unusedByTables.set(48 * MIB);

        assertThat(smallest.largestTransfer()).isEqualTo(32 * MIB);
    }

    @ParameterizedTest
    @CsvSource({"256Mi, 95", "512Mi, 325", "1Gi, 786", "4Gi, 3551"})
    void theManualStatesIt(String pod, long heapMib) throws IOException {
        long tables = HeapBudget.tableBytesFor(heapMib * MIB);

        assertThat(Files.readString(Folders.root().resolve("docs/limits.md")))
                .contains("| %s | %d MiB | %d MiB |".formatted(pod, mib(heapMib, 0), mib(heapMib, tables)));
    }

    private static long mib(long heapMib, long unused) {
        RequestMemory memory = new RequestMemory(heapMib * MIB, () -> unused);
        return IntStream.range(0, 10_000 * 64)
                        .takeWhile(i -> memory.reserve(REQUEST).tryHold(MIB / 64))
                        .count()
                / 64;
    }
}
