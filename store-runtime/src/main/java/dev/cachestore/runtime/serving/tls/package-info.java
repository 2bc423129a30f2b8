/** The certificate of the HTTPS port: its renewal, which one to show, and which of the other pods' to trust. */
@Internal
@NullMarked
package dev.cachestore.runtime.serving.tls;

import dev.cachestore.protocol.Internal;
import org.jspecify.annotations.NullMarked;
