# java -jar store-runtime/target/store-runtime.jar --config examples/standalone/stores.yaml
kafka:
  bootstrapServers: localhost:9092
http:
  port: 8080
stores:
  - name: customers
    source:
      topic: customers
      valueFormat: json
    changelog:
      topic: customers-changelog
    http:
      paths: [/api/users]
      writes: true
      keyField: accountId
  - name: bills
    source:
      topic: bills
      valueFormat: registry
      schemaRegistry:
        url: http://localhost:8081
      schemas: [Bill]
      filter: "!value.paid"
    changelog:
      topic: bills-changelog
    storage:
      type: Redis
      url: redis://localhost:6379
