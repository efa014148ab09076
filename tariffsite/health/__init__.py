"""Health checks: the /healthz view, its probes, and the heartbeat and watchdog of workers."""
