// These tests start servers and processes, and some watch the time, so they take turns.
[assembly: CollectionBehavior(DisableTestParallelization = true)]
