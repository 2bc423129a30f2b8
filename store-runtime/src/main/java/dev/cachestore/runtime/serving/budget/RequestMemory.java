package dev.cachestore.runtime.serving.budget;

import dev.cachestore.runtime.storage.LargeValues;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.function.LongSupplier;

/**
 * The one budget for all that a process's connections and requests hold. Each takes a {@link Reservation} before it
 * allocates. Safe from any thread.
 *
 * <p>The budget is a fixed part of the heap, which is there even when the tables are full, and half of what the tables
 * leave unused. Each {@link Use} may fill it only so far, which keeps room for the more urgent ones.
 */
public final class RequestMemory {

    private static final long LEAST_BYTES = 16 << 20;
    private static final int HEAP_DIVISOR = 12;

    /** What all long answers may keep between their pieces. With the largest piece, it leaves a transfer's share free. */
    private static final double LONG_ANSWERS_SHARE = 0.25;

    private static final double LARGEST_PIECE_SHARE = 0.4;

    /** A long answer that keeps no more than this is not held to their share, so a few exports do not shut out batches. */
    private static final int SHORT_ANSWER = 64 << 10;

    /** Of the fixed part. Requests have it even while the budget has shrunk below what is in use. */
    private static final double REQUESTS_OWN_SHARE = 0.1;

    /** What the memory is for. */
    public enum Use {
        /** A request while it waits, and a small value. */
        REQUEST(1.0),
        CONNECTION(0.9),
        /** A large body, value or piece of an answer. It is given back without waiting for more room. */
        TRANSFER(0.8),
        /** What a list, export or batch keeps from one piece to the next. */
        LONG_ANSWER(0.8),
        /** A watcher that is behind. It can wait, and must reserve for records that are seldom there. */
        CATCH_UP(0.5);

        private final double share;

        Use(double share) {
            this.share = share;
        }
    }

    private final Semaphore besideBudget = new Semaphore(1);
    private final long heapBytes;
    private final long fixedBytes;
    private final LongSupplier unusedTableBytes;
    private long usedBytes;
    private long longAnswerBytes;
    private long requestBytes;

    public RequestMemory(long heapBytes, LongSupplier unusedTableBytes) {
        this.fixedBytes = Math.max(LEAST_BYTES, heapBytes / HEAP_DIVISOR);
        this.heapBytes = heapBytes;
        this.unusedTableBytes = unusedTableBytes;
    }

    /** An empty one. */
    public Reservation reserve(Use use) {
        return new Reservation(this, use, () -> {});
    }

    /**
     * Room for one piece of a long answer beside the budget, unless another has it. Connections and watchers can keep
     * the budget full for as long as they like, and an answer that has begun can no longer be refused, only cut off.
     */
    public Optional<Reservation> reserveBesideBudget() {
        return besideBudget.tryAcquire()
                ? Optional.of(new Reservation(
                        new RequestMemory(heapBytes, unusedTableBytes), Use.TRANSFER, besideBudget::release))
                : Optional.empty();
    }

    /** The most that one transfer could have, if it were alone. */
    public long largestTransfer() {
        return (long) (Use.TRANSFER.share * capacity());
    }

    /** What one value is counted as, at most, so that the largest can have its turn in the smallest pod. */
    long largestPiece() {
        return (long) (LARGEST_PIECE_SHARE * capacity());
    }

    /** {@code held} is what the asker has already. */
    synchronized boolean tryAcquire(Use use, long bytes, long held) {
        if (!fits(use, bytes, held, fixedBytes) && !fits(use, bytes, held, capacity())) {
            return false;
        }
        add(use, bytes);
        return true;
    }

    synchronized void release(Use use, long bytes) {
        add(use, -bytes);
    }

    private boolean fits(Use use, long bytes, long held, long capacity) {
        if (use == Use.REQUEST) {
            // One that turns out large must leave room for those that are small.
            return LargeValues.isLarge(bytes)
                    ? fits(Use.TRANSFER, bytes, held, capacity)
                    : usedBytes + bytes <= capacity || requestBytes + bytes <= REQUESTS_OWN_SHARE * fixedBytes;
        }
        boolean crowdsOthers = use == Use.LONG_ANSWER
                && held + bytes > SHORT_ANSWER
                && longAnswerBytes > held
                && longAnswerBytes + bytes > LONG_ANSWERS_SHARE * capacity;
        return !crowdsOthers && usedBytes + bytes <= use.share * capacity;
    }

    private void add(Use use, long bytes) {
        usedBytes += bytes;
        longAnswerBytes += use == Use.LONG_ANSWER ? bytes : 0;
        requestBytes += use == Use.REQUEST ? bytes : 0;
    }

    private long capacity() {
        return fixedBytes + unusedTableBytes.getAsLong() / 2;
    }
}
