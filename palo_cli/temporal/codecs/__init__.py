"""One module for each way of writing time, with its reader and its writer."""
