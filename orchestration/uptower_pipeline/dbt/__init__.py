"""The dbt project of a work folder: parsing it, and building the models that are out of date."""
