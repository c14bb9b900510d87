AWSTemplateFormatVersion: 2010-09-09
Description: A queue, and the function that drains it

Parameters:
  Stage:
    Type: String
    AllowedValues: [dev, prod]
  Memory:
    Type: Number
    Default: 256

Conditions:
  IsProd: !Equals [!Ref Stage, prod]

Resources:
  # Orders wait here.
  Queue:
    Type: AWS::SQS::Queue
    Properties:
      QueueName: !Sub '${Stage}-orders'
      DelaySeconds: !If [IsProd, 0, 5]
  Worker:
    Type: AWS::Lambda::Function
    Properties:
      MemorySize: !Ref Memory # in MiB
      Environment:
        Variables:
          STAGE: !Ref Stage
          QUEUE: !GetAtt Queue.Arn
          ZONE: !Select
            - 0
            - !GetAZs ''
      Code:
        ZipFile: !Sub |
          def handler(event, context):
              print("${Stage}", event)
