package dev.cachestore.operator.model;

/** Ends a step of a reconciliation with something to report. */
public final class BlockedException extends RuntimeException {
    private final transient ConditionResult result;

    public BlockedException(ConditionResult result) {
        super(result.message());
        this.result = result;
    }

    public ConditionResult result() {
        return result;
    }
}
