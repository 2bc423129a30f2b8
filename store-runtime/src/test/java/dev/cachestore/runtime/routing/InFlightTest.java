package dev.cachestore.runtime.routing;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import org.junit.jupiter.api.Test;

class InFlightTest {
    @Test
    void largeBodiesShareABoundAndSmallOnesAlwaysPass() {
        InFlight inFlight = new InFlight(1 << 20);
        Promise<Void> slow = Promise.promise();
        var unused = inFlight.with(2 << 20, slow::future);
        unused = inFlight.with(1 << 19, slow::future);

        assertThat(inFlight.with(100_000, Future::succeededFuture).cause()).isInstanceOf(Unavailable.class);
        assertThat(inFlight.with(1000, Future::succeededFuture).succeeded()).isTrue();
        slow.fail("The client has gone");
        assertThat(inFlight.with(100_000, Future::succeededFuture).succeeded()).isTrue();
    }
}
