<configuration>
  <appender name="out" class="ch.qos.logback.core.ConsoleAppender">
    <encoder><pattern>%d{yyyy-MM-dd'T'HH:mm:ss.SSSX,UTC} %-5level [%thread] %msg%n</pattern></encoder>
  </appender>
  <logger name="dev.cachestore" level="${cachestore.log:-INFO}"/>
  <!-- The clients log each retry. What they cannot mend reaches us as an error, which is logged once. -->
  <logger name="org.apache.kafka" level="${kafka.log:-OFF}"/>
  <root level="WARN"><appender-ref ref="out"/></root>
</configuration>
