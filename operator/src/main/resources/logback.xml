<configuration>
  <appender name="out" class="ch.qos.logback.core.ConsoleAppender">
    <encoder><pattern>%d{yyyy-MM-dd'T'HH:mm:ss.SSSX,UTC} %-5level %msg%n</pattern></encoder>
  </appender>
  <logger name="dev.cachestore" level="${cachestore.log:-INFO}"/>
  <!-- The clients log each retry. What they cannot mend reaches us as an error, which is logged once. -->
  <logger name="org.apache.kafka" level="${kafka.log:-OFF}"/>
  <!-- It warns that our own API is an alpha. -->
  <logger name="io.fabric8.kubernetes.client.dsl.internal.VersionUsageUtils" level="ERROR"/>
  <root level="WARN"><appender-ref ref="out"/></root>
</configuration>
