"""The year ahead: its failures and costs, the spares to hold, the crane campaigns and the service months."""
