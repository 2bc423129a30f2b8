package dev.cachestore.protocol.status;

import org.apache.kafka.common.KafkaException;

/** Carries a {@link Fault} up to the loop that reports it. */
public final class FaultException extends KafkaException {
    private final transient Fault fault;

    public FaultException(Fault fault) {
        super(fault.message());
        this.fault = fault;
    }

    public Fault fault() {
        return fault;
    }
}
