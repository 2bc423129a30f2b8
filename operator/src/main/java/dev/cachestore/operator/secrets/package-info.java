/** From the Secrets that a store names to what its pods and the operator's own client need. No client. */
@NullMarked
package dev.cachestore.operator.secrets;

import org.jspecify.annotations.NullMarked;
