<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.leanleaf</groupId>
    <artifactId>leanleaf</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>bgp-codec</artifactId>
  <description>BGP and EVPN messages to and from bytes</description>

  <dependencies>
    <dependency>
      <groupId>io.netty</groupId>
      <artifactId>netty-buffer</artifactId>
    </dependency>
    <dependency>
      <groupId>io.netty</groupId>
      <artifactId>netty-codec-base</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.mina</groupId>
      <artifactId>mina-core</artifactId>
      <optional>true</optional>
    </dependency>
  </dependencies>
</project>
