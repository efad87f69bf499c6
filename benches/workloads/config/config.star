def services(count):
    return [
        {
            "name": "service-%s" % index,
            "region": "eu-west" if index % 2 == 0 else "us-east",
            "port": 8000 + index,
            "replicas": 1 + index % 3,
            "public": index % 10 == 0,
        }
        for index in range(count)
    ]
