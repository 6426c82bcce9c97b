"""What the operating system gives a job: processes, loops, files, connections and TLS."""
