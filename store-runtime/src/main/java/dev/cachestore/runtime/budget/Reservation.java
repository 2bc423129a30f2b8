package dev.cachestore.runtime.budget;

/** Some of the {@link RequestMemory}, until it is closed. Safe from any thread. */
public final class Reservation implements AutoCloseable {
    private final RequestMemory memory;
    private final RequestMemory.Use use;

    /** It may hold more than is spent, after {@link #tryHold}. */
    private long held;

    private long spent;
    private long wanted;
    private boolean closed;

    Reservation(RequestMemory memory, RequestMemory.Use use) {
        this.memory = memory;
        this.use = use;
    }

    /** Takes room for this many more bytes, or throws a {@link NoRoomException}. */
    public synchronized void take(long bytes) {
        if (!tryHold(spent + bytes)) {
            wanted = spent + bytes;
            throw new NoRoomException();
        }
        spent += bytes;
    }

    /** As {@link #take}, for a value of any size. */
    public void takeForValue(long bytes) {
        take(RequestMemory.isLarge(bytes) ? Math.min(bytes, memory.largestPiece()) : bytes);
    }

    /** Returns whether it now holds at least this much, for later calls of {@link #take} to draw on. */
    public synchronized boolean tryHold(long bytes) {
        if (bytes <= held) {
            return true;
        }
        // A request that turns out large must leave room for those that are small.
        boolean large = use == RequestMemory.Use.REQUEST && RequestMemory.isLarge(bytes - held);
        if (closed || !memory.tryTake(large ? RequestMemory.Use.TRANSFER : use, bytes - held, held)) {
            return false;
        }
        held = bytes;
        return true;
    }

    /** Gives back all but what is spent after these bytes are let go. */
    public synchronized void give(long bytes) {
        spent = Math.max(0, spent - bytes);
        memory.give(use, held - spent);
        held = spent;
    }

    /** Takes note that another pod had no room for its part of the work. */
    public synchronized void refusedElsewhere() {
        wanted = Math.max(wanted, 1);
    }

    /** How much it would have had to hold, when it was refused; 0 if it never was. */
    public synchronized long wanted() {
        return wanted;
    }

    @Override
    public synchronized void close() {
        give(spent);
        closed = true;
    }
}
