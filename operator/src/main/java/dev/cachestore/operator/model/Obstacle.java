package dev.cachestore.operator.model;

/** Ends a step of a pass with something to report. */
public final class Obstacle extends RuntimeException {
    private final transient Finding finding;

    public Obstacle(Finding finding) {
        super(finding.message());
        this.finding = finding;
    }

    public Finding finding() {
        return finding;
    }
}
