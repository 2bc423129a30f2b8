package dev.cachestore.operator.model;

/** Which of the cluster's nodes say what zone they are in. */
public enum ZoneLabels {
    ON_EVERY_NODE,
    ON_NO_NODE,
    /** On some, or the operator may not read nodes. */
    UNCERTAIN
}
