<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.leanleaf</groupId>
    <artifactId>leanleaf</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>lab</artifactId>
  <description>A fabric in network namespaces: demo, end-to-end tests and benchmarks</description>

  <dependencies>
    <dependency>
      <groupId>io.leanleaf</groupId>
      <artifactId>route-reflector</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.leanleaf</groupId>
      <artifactId>pe-agent</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.leanleaf</groupId>
      <artifactId>cli</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
