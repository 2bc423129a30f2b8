/** A throwaway Kubernetes with Kafka and the operator in it. Nothing here reads or writes a user's kubeconfig. */
@NullMarked
package dev.cachestore.e2e.cluster;

import org.jspecify.annotations.NullMarked;
