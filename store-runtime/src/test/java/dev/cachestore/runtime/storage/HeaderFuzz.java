package dev.cachestore.runtime.storage;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cachestore.protocol.changelog.RecordOrigin;

/** A changelog record's header. */
public final class HeaderFuzz {
    private HeaderFuzz() {}

    public static void fuzzerTestOneInput(byte[] input) {
        RecordOrigin origin;
        try {
            origin = RecordOrigin.decode(input, 0);
        } catch (IllegalArgumentException refused) {
            return;
        }
        assertThat(input).startsWith(origin.encode());
    }
}
